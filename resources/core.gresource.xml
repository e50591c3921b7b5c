<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honbu/Honbu">
    <file>themes.json</file>
    <file>profiles/columns.json</file>
    <file>profiles/damage.json</file>
    <file>profiles/evacuation.json</file>
    <file>profiles/evacuee.json</file>
    <file>profiles/facility.json</file>
    <file>profiles/hazard.json</file>
    <file>profiles/restriction.json</file>
    <file>profiles/section.json</file>
    <file>profiles/shelter.json</file>
    <file>boards.json</file>
    <file>crosswalks.json</file>
    <file>hazard-portal.json</file>
    <file compressed="true">platform.wsdl</file>
    <file>dictionaries/applic.json</file>
    <file>dictionaries/cao.json</file>
    <file>dictionaries/honbu.json</file>
    <file>dictionaries/mlit.json</file>
    <file compressed="true">basemap/japan.tsv</file>
    <file compressed="true" alias="demo/drill-en.json">drill-en.json</file>
    <file compressed="true" alias="demo/drill-ja.json">drill-ja.json</file>
    <file>demo/sketch.tif</file>
    <file>symbols/damage-critical.svg</file>
    <file>symbols/damage-major.svg</file>
    <file>symbols/damage-minor.svg</file>
    <file>symbols/damage-moderate.svg</file>
    <file>symbols/damage-unknown.svg</file>
    <file>symbols/evacuation-level3.svg</file>
    <file>symbols/evacuation-level4.svg</file>
    <file>symbols/evacuation-level5.svg</file>
    <file>symbols/evacuation-lifted.svg</file>
    <file>symbols/generic.svg</file>
    <file>symbols/hazard-collapse.svg</file>
    <file>symbols/hazard-dangerSpot.svg</file>
    <file>symbols/hazard-evacuationArea.svg</file>
    <file>symbols/hazard-evacuationArrow.svg</file>
    <file>symbols/hazard-evacuationRoute.svg</file>
    <file>symbols/hazard-evacuationSpace.svg</file>
    <file>symbols/hazard-fire.svg</file>
    <file>symbols/hazard-flood.svg</file>
    <file>symbols/hazard-floodDuration.svg</file>
    <file>symbols/hazard-inlandFlood.svg</file>
    <file>symbols/hazard-landslide.svg</file>
    <file>symbols/hazard-landslip.svg</file>
    <file>symbols/hazard-map.svg</file>
    <file>symbols/hazard-pastFlood.svg</file>
    <file>symbols/hazard-publicBuilding.svg</file>
    <file>symbols/hazard-steepSlope.svg</file>
    <file>symbols/hazard-surge.svg</file>
    <file>symbols/hazard-tsunami.svg</file>
    <file>symbols/hazard-unknown.svg</file>
    <file>symbols/lifeline-outage.svg</file>
    <file>symbols/lifeline-restored.svg</file>
    <file>symbols/lifeline-supply.svg</file>
    <file>symbols/rail-suspended.svg</file>
    <file>symbols/restriction-closed.svg</file>
    <file>symbols/restriction-lifted.svg</file>
    <file>symbols/restriction-limited.svg</file>
    <file>symbols/restriction-unknown.svg</file>
    <file>symbols/shelter-closed.svg</file>
    <file>symbols/shelter-full.svg</file>
    <file>symbols/shelter-open.svg</file>
    <file>symbols/shelter-unknown.svg</file>
  </gresource>
</gresources>
