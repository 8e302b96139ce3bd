@echo off
rem Runs the nadir command, building it first if it is missing.
setlocal
set "jar=%~dp0cli\target\nadir.jar"
set "nadir_lib=%~dp0cli\src\dist\lib"
if exist "%jar%" goto run

where mvn >nul 2>&1
if errorlevel 1 (
  echo nadir: the first run builds with Maven: install it and try again 1>&2
  exit /b 2
)
echo nadir: building the command 1>&2
pushd "%~dp0"
call mvn -B -q -pl cli -am -Dmaven.test.skip -Dskip.archives package <nul 1>&2
popd
if not exist "%jar%" (
  echo nadir: the build failed 1>&2
  exit /b 2
)

:run
rem With call, a caret or a percent sign in an argument would be expanded twice.
"%nadir_lib%\launch.cmd" %*
