; The per-user installer. packaging/windows gives it VERSION, FILES (the folder to install) and OUTPUT.
Target amd64-unicode
SetCompressor /SOLID lzma
; Larger than one program, so that the second, which is nearly the same, adds little.
SetCompressorDictSize 64
RequestExecutionLevel user
ManifestDPIAware true

!define NAME "Contravía"
!define KIND "Contravia.Document"
!define CLASSES "Software\Classes"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Contravia"

Name "${NAME}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Contravia"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
BrandingText "${NAME} ${VERSION}"

!include MUI2.nsh
!include FileFunc.nsh
!define MUI_ICON "..\assets\contravia.ico"
!define MUI_UNICON "..\assets\contravia.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\contravia.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
; The system's language is used if it is one of these, and else the first.
!insertmacro MUI_LANGUAGE Spanish
!insertmacro MUI_LANGUAGE English

LangString Document ${LANG_SPANISH} "Línea, lección o simulación de Contravía"
LangString Document ${LANG_ENGLISH} "Contravía line, lesson or run"
LangString CloseIt ${LANG_SPANISH} "Contravía está abierta. Guarde su trabajo, ciérrela y pulse Reintentar."
LangString CloseIt ${LANG_ENGLISH} "Contravía is open. Save your work, close it, and click Retry."
LangString NotWritten ${LANG_SPANISH} "No se ha podido escribir en $INSTDIR. Repita la instalación y elija otra carpeta."
LangString NotWritten ${LANG_ENGLISH} "$INSTDIR could not be written to. Install again, and choose another folder."

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "${NAME}"
VIAddVersionKey /LANG=0 FileDescription "${NAME}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "MIT or Apache-2.0"

; A running program's file cannot be opened for writing. It is never closed for the user, who may have unsaved work.
!macro WaitUntilClosed PROGRAM
  ${Do}
    ${IfNot} ${FileExists} "$INSTDIR\${PROGRAM}"
      ${Break}
    ${EndIf}
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${If} $0 != ""
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(CloseIt)" /SD IDCANCEL IDRETRY`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; An upgrade is the same as an installation: settings and the user's files are elsewhere.
Section
  !insertmacro WaitUntilClosed contravia.exe
  !insertmacro WaitUntilClosed contravia-cli.exe
  ClearErrors
  SetOutPath "$INSTDIR"
  File "${FILES}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ${If} ${Errors}
    MessageBox MB_ICONSTOP "$(NotWritten)" /SD IDOK
    Abort
  ${EndIf}
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\contravia.exe"

  WriteRegStr HKCU "${CLASSES}\.contravia" "" "${KIND}"
  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "$(Document)"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" '"$INSTDIR\contravia.exe",0'
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"$INSTDIR\contravia.exe" "%1"'
  ; Other programs use .toml too, so Contravía is only offered for it, under "Open with".
  WriteRegStr HKCU "${CLASSES}\.toml\OpenWithProgids" "${KIND}" ""
  ${RefreshShellIcons}

  WriteRegStr HKCU "${LISTING}" DisplayName "${NAME}"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "$INSTDIR\contravia.exe"
  WriteRegStr HKCU "${LISTING}" Publisher "The Contravía project"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
SectionEnd

; Each file by its name, so that nothing of the user's goes with the folder.
Section Uninstall
  !insertmacro WaitUntilClosed contravia.exe
  !insertmacro WaitUntilClosed contravia-cli.exe
  Delete "$INSTDIR\contravia.exe"
  Delete "$INSTDIR\contravia-cli.exe"
  Delete "$INSTDIR\LEEME.txt"
  Delete "$INSTDIR\LICENSES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${NAME}.lnk"

  ReadRegStr $0 HKCU "${CLASSES}\.contravia" ""
  ${If} $0 == "${KIND}"
    DeleteRegKey HKCU "${CLASSES}\.contravia"
  ${EndIf}
  DeleteRegValue HKCU "${CLASSES}\.toml\OpenWithProgids" "${KIND}"
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegKey HKCU "${LISTING}"
  ${RefreshShellIcons}
SectionEnd
