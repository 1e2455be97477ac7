@echo off
rem The command line of the installed app, run by Electron's own Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\Craftport.exe" "%~dp0..\app.asar\out\main\craftport.js" %*
exit /b %ERRORLEVEL%
