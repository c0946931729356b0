#!/usr/bin/env bash
# Install QGIS and the plugin's libraries, with any further packages named.
exec bash "$(dirname "$0")/install_packages.sh" \
  qgis python3-qgis python3-pandas python3-shapely python3-scipy python3-matplotlib python3-openpyxl fonts-noto-cjk "$@"
