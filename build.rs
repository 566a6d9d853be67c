//! Gives the Windows programs their icon, version information and manifest.

fn main() -> std::io::Result<()> {
    const ICON: &str = "assets/contravia.ico";
    const MANIFEST: &str = "packaging/contravia.manifest";
    println!("cargo::rerun-if-changed={ICON}\ncargo::rerun-if-changed={MANIFEST}");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        winresource::WindowsResource::new()
            .set_icon(ICON)
            .set_manifest(&std::fs::read_to_string(MANIFEST)?)
            .set("ProductName", "Contravía")
            .set("FileDescription", "Contravía")
            .set("CompanyName", "The Contravía project")
            .set("LegalCopyright", "MIT or Apache-2.0")
            .compile()?;
    }
    Ok(())
}
