; Puts the craftport command in the folder that Windows keeps on every user's PATH, so PATH itself is never edited.
!define COMMAND_FOLDER "$LOCALAPPDATA\Microsoft\WindowsApps"

!macro customInstall
  Push $0
  Push $1
  ; cmd reads a script in another code page, which would garble the accents in a user's name.
  StrLen $0 "$LOCALAPPDATA"
  StrCpy $1 "$INSTDIR" $0
  ${If} $1 == "$LOCALAPPDATA"
    StrCpy $1 "$INSTDIR" "" $0
    StrCpy $1 "%LOCALAPPDATA%$1"
  ${Else}
    StrCpy $1 "$INSTDIR"
  ${EndIf}
  CreateDirectory "${COMMAND_FOLDER}"
  FileOpen $0 "${COMMAND_FOLDER}\craftport.cmd" w
  FileWrite $0 '@"$1\resources\bin\craftport.cmd" %*$\r$\n'
  FileClose $0
  Pop $1
  Pop $0
!macroend

!macro customUnInstall
  Delete "${COMMAND_FOLDER}\craftport.cmd"
!macroend
