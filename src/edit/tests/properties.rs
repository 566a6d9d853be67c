use super::*;
use crate::files::tests::reread;
use crate::line::Layout;
use crate::sim::tests::properties::{check_safe_and_complete, config, finish};
use crate::sim::{Simulation, Staffing};
use crate::text::Language;

fn from_nothing(whims: &[Whim], mut after_each: impl FnMut(&Edit, &Document, &Document)) -> History {
    let mut history = History::new(Document::of_line(Line::empty("New".into())));
    for &whim in whims {
        let (before, edit) = (history.document().clone(), edit_for(history.document(), whim));
        match history.apply(edit.clone()) {
            Ok(parts) => assert!(parts.iter().all(|&part| history.document().line.has(part))),
            Err(_) => assert_eq!(history.document(), &before),
        }
        after_each(&edit, &before, history.document());
    }
    history
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn undo_and_redo_restore_each_document_exactly(whims in any_whims(60)) {
        let mut steps = Vec::new();
        let mut history = from_nothing(&whims, |_, before, after| steps.extend((before != after).then(|| [before.clone(), after.clone()])));
        for [before, _] in steps.iter().rev() {
            history.undo();
            prop_assert_eq!(history.document(), before);
        }
        prop_assert!(history.last().is_none());
        for [_, after] in &steps {
            history.redo();
            prop_assert_eq!(history.document(), after);
        }
    }

    #[test]
    fn at_every_step_it_saves_and_loads_unchanged_and_can_be_drawn_and_described(whims in any_whims(40)) {
        from_nothing(&whims, |edit, before, document| {
            assert_eq!(&reread(document), document);
            assert!(document.line.is_empty() || Layout::draft(document.line.clone()).signals().count() >= 4);
            assert_ne!(Language::Es.edit(edit, before), "");
            for finding in document.findings() {
                assert_ne!(Language::Es.say(&finding.phrase(document)), Language::En.say(&finding.phrase(document)));
            }
        });
    }

    /// Faults are left to the simulator's own properties, which run on edited lines too: here one may never be repaired.
    #[test]
    fn a_document_with_no_errors_simulates(whims in any_whims(80)) {
        let mut document = from_nothing(&whims, |_, _, _| {}).document().clone();
        document.plan.trains.retain(|planned| planned.first.service.from != planned.first.service.to);
        let Some(document) = mended(document) else { return Ok(()) };
        let mut scenario = document.scenario().unwrap();
        let mut run = Simulation::new(&scenario, Staffing::Automatic);
        finish(&mut run);
        prop_assert_eq!(&run.record().hazards, &[]);
        if document.line.stations.iter().all(|station| !station.closed || station.opening == Opening::Ac) {
            scenario.events.clear();
 // A train that is told where to start may have been told a track that it cannot leave.
 scenario.trains.iter_mut().for_each(|train| train.service.starts_on = None);
 scenario.trains.retain(|train| train.fault(&document.line, |id| document.line.station(id).closed).is_none());
            let mut run = Simulation::new(&scenario, Staffing::Automatic);
            finish(&mut run);
            check_safe_and_complete(&run)?;
        }
    }
}
