@echo off
rem Runs Ferrule from the folder that it was unpacked into.
setlocal DisableDelayedExpansion

set "FERRULE_JAVA=java.exe"
if defined JAVA_HOME set "FERRULE_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME (
  if not exist "%FERRULE_JAVA%" goto noJava
) else (
  where /q java.exe || goto noJava
)

rem A gateway that has run out of memory may have lost any thread, so it ends rather than seem well.
set "FERRULE_GATEWAY="
if "%~1"=="run" set "FERRULE_GATEWAY=-XX:+ExitOnOutOfMemoryError -XX:+DisplayVMOutputToStderr"

if not defined FERRULE_PLUGINS set "FERRULE_PLUGINS=%~dp0..\plugins"
"%FERRULE_JAVA%" -XX:+UseSerialGC -Xms16m --enable-native-access=ALL-UNNAMED -Dferrule.command=ferrule %FERRULE_GATEWAY% %FERRULE_JAVA_OPTS% -cp "%~dp0..\lib\*;%FERRULE_PLUGINS%\*" dev.ferrule.cli.internal.Main %*
exit /b %ERRORLEVEL%

:noJava
echo ferrule: no Java found. Install Java 17 or newer, or set JAVA_HOME. 1>&2
exit /b 2
