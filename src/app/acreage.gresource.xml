<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/acreage/Acreage">
    <file>style.css</file>
    <file preprocess="xml-stripblanks" alias="baseline-picker.ui">sidebar/baseline-picker.ui</file>
    <file preprocess="xml-stripblanks" alias="basket-bar.ui">basket/basket-bar.ui</file>
    <file preprocess="xml-stripblanks">browser.ui</file>
    <file preprocess="xml-stripblanks" alias="details.ui">sidebar/details.ui</file>
    <file preprocess="xml-stripblanks" alias="path-list.ui">actions/path-list.ui</file>
    <file preprocess="xml-stripblanks" alias="path-row.ui">actions/path-row.ui</file>
    <file preprocess="xml-stripblanks">preferences.ui</file>
    <file preprocess="xml-stripblanks" alias="search-panel.ui">sidebar/search-panel.ui</file>
    <file preprocess="xml-stripblanks">start-page.ui</file>
    <file preprocess="xml-stripblanks">status-bar.ui</file>
    <file preprocess="xml-stripblanks">trash-button.ui</file>
    <file preprocess="xml-stripblanks" alias="types-panel.ui">sidebar/types-panel.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
    <file preprocess="xml-stripblanks" alias="gtk/help-overlay.ui">shortcuts.ui</file>
    <file alias="icons/scalable/apps/io.github.acreage.Acreage.svg">../../data/icons/io.github.acreage.Acreage.svg</file>
    <file alias="icons/scalable/actions/acreage-basket-symbolic.svg">basket/acreage-basket-symbolic.svg</file>
  </gresource>
</gresources>
