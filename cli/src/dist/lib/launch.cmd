@echo off
rem Starts the JVM, for bin\nadir.cmd and for the checkout's launcher, which set the variable jar.
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"

"%java%" -version >nul 2>&1
if errorlevel 1 (
  echo nadir: Java 17 or newer is needed: install it or set JAVA_HOME 1>&2
  exit /b 2
)
"%java%" "@%~dp0jvm.options" %NADIR_JAVA_OPTIONS% -jar "%jar%" %*
exit /b %errorlevel%
