pub fn open_window(_: Option<std::path::PathBuf>, _: Option<crate::text::Language>) -> Result<(), crate::text::Phrase> {
    Ok(())
}
