@echo off
rem Runs the nadir command from an unpacked archive.
setlocal
set "jar=%~dp0..\lib\nadir.jar"
set "nadir_lib=%~dp0..\lib"
rem With call, a caret or a percent sign in an argument would be expanded twice.
"%nadir_lib%\launch.cmd" %*
