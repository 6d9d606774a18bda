@echo off
rem Starts Unspeck from an unpacked archive, or from a checkout after "mvn -Dlauncher package".
setlocal
set "UNSPECK_HOME=%~dp0.."
set "UNSPECK_JAVA=java"
if defined JAVA_HOME set "UNSPECK_JAVA=%JAVA_HOME%\bin\java"
set "UNSPECK_JAR=%UNSPECK_HOME%\lib\unspeck.jar"
if exist "%UNSPECK_HOME%\pom.xml" set "UNSPECK_JAR=%UNSPECK_HOME%\target\lib\unspeck.jar"
if not exist "%UNSPECK_JAR%" (
    echo unspeck: build this checkout first, with mvn -Dlauncher package 1>&2
    exit /b 1
)
"%UNSPECK_JAVA%" "@%UNSPECK_HOME%\bin\jvm.options" "-Dunspeck.home=%UNSPECK_HOME%" %UNSPECK_JAVA_OPTS% -jar "%UNSPECK_JAR%" %*
exit /b %ERRORLEVEL%
