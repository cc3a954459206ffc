<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/acreage/Acreage">
    <file>style.css</file>
    <file preprocess="xml-stripblanks" alias="account-view.ui">account/account-view.ui</file>
    <file preprocess="xml-stripblanks" alias="baseline-picker.ui">sidebar/baseline-picker.ui</file>
    <file preprocess="xml-stripblanks" alias="basket-bar.ui">bars/basket-bar.ui</file>
    <file preprocess="xml-stripblanks">browser.ui</file>
    <file preprocess="xml-stripblanks" alias="details.ui">sidebar/details.ui</file>
    <file preprocess="xml-stripblanks" alias="duplicates-page.ui">sidebar/duplicates-page.ui</file>
    <file preprocess="xml-stripblanks" alias="part-row.ui">account/part-row.ui</file>
    <file preprocess="xml-stripblanks" alias="path-list.ui">actions/path-list.ui</file>
    <file preprocess="xml-stripblanks" alias="path-row.ui">actions/path-row.ui</file>
    <file preprocess="xml-stripblanks" alias="preferences.ui">preferences/preferences.ui</file>
    <file preprocess="xml-stripblanks" alias="problems-page.ui">sidebar/problems-page.ui</file>
    <file preprocess="xml-stripblanks" alias="search-page.ui">sidebar/search-page.ui</file>
    <file preprocess="xml-stripblanks" alias="sidebar.ui">sidebar/sidebar.ui</file>
    <file preprocess="xml-stripblanks" alias="start-page.ui">start/start-page.ui</file>
    <file preprocess="xml-stripblanks" alias="status-bar.ui">bars/status-bar.ui</file>
    <file preprocess="xml-stripblanks" alias="store-note.ui">sidebar/store-note.ui</file>
    <file preprocess="xml-stripblanks" alias="suggestions-page.ui">sidebar/suggestions-page.ui</file>
    <file preprocess="xml-stripblanks" alias="trash-button.ui">bars/trash-button.ui</file>
    <file preprocess="xml-stripblanks" alias="timeline-view.ui">sidebar/timeline-view.ui</file>
    <file preprocess="xml-stripblanks" alias="types-page.ui">sidebar/types-page.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
    <file alias="icons/scalable/apps/io.github.acreage.Acreage.svg">../../data/icons/io.github.acreage.Acreage.svg</file>
    <file alias="icons/scalable/actions/acreage-basket-symbolic.svg">widgets/acreage-basket-symbolic.svg</file>
  </gresource>
</gresources>
