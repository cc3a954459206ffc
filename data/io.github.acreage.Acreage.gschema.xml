<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="acreage">
  <enum id="io.github.acreage.Acreage.Metric">
    <value nick="disk-usage" value="0"/>
    <value nick="apparent-size" value="1"/>
    <value nick="file-count" value="2"/>
    <value nick="actual-size" value="3"/>
  </enum>
  <enum id="io.github.acreage.Acreage.Colouring">
    <value nick="folder" value="0"/>
    <value nick="type" value="1"/>
    <value nick="age" value="2"/>
    <value nick="owner" value="3"/>
  </enum>
  <schema id="io.github.acreage.Acreage" path="/io/github/acreage/Acreage/">
    <key name="area-by" enum="io.github.acreage.Acreage.Metric">
      <default>'disk-usage'</default>
      <summary>What the area of a cell stands for</summary>
    </key>
    <key name="color-by" enum="io.github.acreage.Acreage.Colouring">
      <default>'folder'</default>
      <summary>What the color of a cell stands for</summary>
    </key>
    <key name="live-updates" type="b">
      <default>true</default>
      <summary>Follow changes as they happen</summary>
    </key>
    <key name="cross-mounts" type="b">
      <default>false</default>
      <summary>Enter other file systems</summary>
    </key>
    <key name="exclude-caches" type="b">
      <default>false</default>
      <summary>Leave out folders that have a CACHEDIR.TAG</summary>
    </key>
    <key name="excludes" type="aay">
      <default>[]</default>
      <summary>Patterns of entries to leave out</summary>
    </key>
    <key name="show-free-space" type="b">
      <default>false</default>
      <summary>Whether the map of a whole disk has a cell for its free space</summary>
    </key>
    <key name="remember-scans" type="b">
      <default>true</default>
      <summary>Keep the last scans of each place</summary>
    </key>
    <key name="recent-places" type="as">
      <default>[]</default>
      <summary>Addresses of recent places, newest first</summary>
    </key>
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>Window width</summary>
    </key>
    <key name="window-height" type="i">
      <default>800</default>
      <summary>Window height</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="sidebar-visible" type="b">
      <default>true</default>
      <summary>Whether the sidebar is shown</summary>
    </key>
    <key name="sidebar-width" type="i">
      <default>440</default>
      <summary>Sidebar width</summary>
    </key>
  </schema>
</schemalist>
