# Runs .ci/run on Debian 12, which has the oldest GLib, GTK and libadwaita that Acreage supports.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      image: debian:12
      # Without --privileged the tests that mount disks are skipped. --init reaps the daemons that tests start.
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-logs
          path: build*/meson-logs/testlog.txt
