@echo off
rem Drop workbooks, or a folder of them, on this file to run them. Double-click it for a template.
rem Keep this file in ASCII: the command prompt reads it in the local code page.
rem Paths stay out of bracketed blocks, where a bracket in a name would end the block.
setlocal DisableDelayedExpansion

rem Neither Windows nor, with -I or -P, Python may take a program from the workbook's folder.
set "NoDefaultCurrentDirectoryInExePath=1"
if not exist "%~dp0python\python.exe" goto installed
"%~dp0python\python.exe" -I -m xlram launch %*
exit /b %errorlevel%

:installed
set "program=xlram.exe"
%program% --version >nul 2>&1 && goto launch
set "program=py.exe -3 -P -m xlram"
%program% --version >nul 2>&1 && goto launch
set "program=python.exe -P -m xlram"
%program% --version >nul 2>&1 && goto launch

echo xlram was not found.
echo If this file is inside a zip, first extract the whole zip into a folder.
echo Otherwise install xlram, as the manual's page on installing describes.
echo.
pause
exit /b 2

:launch
%program% launch %*
exit /b %errorlevel%
