mod ctc_failure;
mod each_train;
mod establishing;
mod joining;
mod notices;
mod ordering;
mod restoring;

pub fn cases() -> Vec<crate::rules::tests::prelude::Case> {
    [
        ordering::CASES,
        establishing::CASES,
        each_train::CASES,
        notices::CASES,
        joining::CASES,
        ctc_failure::CASES,
        restoring::CASES,
    ]
    .concat()
}
