<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.honbu.Honbu" path="/org/honbu/Honbu/">
    <key name="last-workspace" type="ay">
      <default>b''</default>
      <summary>The workspace to open when none is named</summary>
    </key>
    <key name="organisation" type="s">
      <default>''</default>
      <summary>The organisation that new reports are registered by</summary>
    </key>
    <key name="section" type="s">
      <default>''</default>
      <summary>Its section</summary>
    </key>
    <key name="reply-fax" type="s">
      <default>''</default>
      <summary>The fax number that report sheets ask to be sent back to</summary>
    </key>
    <key name="background" type="s">
      <choices>
        <choice value="pale"/>
        <choice value="standard"/>
        <choice value="photo"/>
        <choice value="outline"/>
        <choice value="custom"/>
      </choices>
      <default>'pale'</default>
      <summary>The tiles drawn over the outline map</summary>
    </key>
    <key name="tile-url" type="s">
      <default>''</default>
      <summary>The address of custom tiles, with {z}, {x} and {y} in it</summary>
    </key>
    <key name="tile-credit" type="s">
      <default>''</default>
      <summary>The credit shown for custom tiles</summary>
    </key>
  </schema>
</schemalist>
