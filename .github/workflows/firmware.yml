name: firmware

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  image:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: nanoframework/nanobuild@v1
      - uses: microsoft/setup-msbuild@v2
      - uses: nuget/setup-nuget@v2
      - name: Build the image
        run: |
          nuget restore firmware/Radialis.Esp32/packages.config -PackagesDirectory firmware/packages
          msbuild firmware/Radialis.Esp32/Radialis.Esp32.nfproj -p:Configuration=Release
      - name: Build the self-test
        run: msbuild firmware/Radialis.SelfTest/Radialis.SelfTest.nfproj -p:Configuration=Release
      - name: Build the on-device tests
        run: |
          nuget restore firmware/Radialis.DeviceTests/packages.config -PackagesDirectory firmware/packages
          msbuild firmware/Radialis.DeviceTests/Radialis.DeviceTests.nfproj -p:Configuration=Release
      - uses: actions/upload-artifact@v4
        with:
          name: Radialis.Esp32
          path: firmware/Radialis.Esp32/bin/Release/Radialis.Esp32.bin
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: Radialis.SelfTest
          path: firmware/Radialis.SelfTest/bin/Release/Radialis.SelfTest.bin
          if-no-files-found: error
