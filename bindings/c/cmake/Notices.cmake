# Run as a script: writes to OUTPUT the notices of all that is linked into libwynn and its cores.
# PUBLISHED holds those of the .NET runtime that was linked, and MINGW names that of MinGW, on Windows.
function(add_notice title text)
  string(REPLACE "\r" "" text "${text}")
  string(REPEAT = 80 rule)
  file(APPEND ${OUTPUT} "\n${rule}\n${title}\n${rule}\n\n${text}")
endfunction()

file(WRITE ${OUTPUT} "wynn's native libraries contain the following software, under the terms below.\n")

# The NuGet package names the licence and the holder, but has no text.
file(READ ${PUBLISHED}/LICENSE.TXT dotnet)
string(REGEX REPLACE ".*(Permission is hereby)" "\\1" mit "${dotnet}")
add_notice("MathNet.Numerics" "The MIT License\n\nCopyright Math.NET Project\n\n${mit}")

add_notice("The .NET runtime and its libraries, with System.Numerics.Tensors" "${dotnet}")
file(READ ${PUBLISHED}/THIRD-PARTY-NOTICES.TXT within_dotnet)
add_notice("What .NET itself contains" "${within_dotnet}")

if(MINGW)
  file(READ ${MINGW} mingw)
  add_notice("The MinGW-w64 runtime" "${mingw}")
endif()
