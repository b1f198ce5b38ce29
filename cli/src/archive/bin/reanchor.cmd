@echo off
rem Runs Reanchor from its archive, on the Java in JAVA_HOME or on the PATH. JAVA_OPTS go to the JVM.
setlocal

set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"

"%java%" -version >nul 2>&1
if errorlevel 1 (
  echo reanchor: no Java found. Install a JRE, 17 or newer, or set JAVA_HOME. 1>&2
  exit /b 1
)

"%java%" %JAVA_OPTS% -cp "%~dp0..\lib\*;%CLASSPATH%" io.reanchor.cli.Reanchor %*
exit /b %errorlevel%
