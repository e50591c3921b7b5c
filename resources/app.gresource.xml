<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/honbu/Honbu">
    <file>style.css</file>
    <file>uncomposited.css</file>
    <file preprocess="xml-stripblanks">ui/honbu-alert-strip.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-answer-line.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-answer-view.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-answers-pane.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-attachment-row.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-board-pane.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-bridge-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-bulletin-card.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-bulletin-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-busy.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-change-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-chart-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-class-picker.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-conflict-card.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-connect-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-desk.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-detail.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-export-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-fax-canvas.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-fax-pane.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-fax-tools.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-field-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-form.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-hub-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-import-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-import-summary.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-inbox-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-inbox-row.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-item-row.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-layer-picker.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-layers-pane.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-map-view.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-overlay-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-overlay-row.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-packs-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-pdf-view.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-picture-window.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-place-field.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-place-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-place-search.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-plan-editor.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-position-editor.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-question-form.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-receive-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-record-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-relations.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-report-editor.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-report-list.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-reports-pane.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-sheet-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-situation-pane.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-spot-card.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-sync-status.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-tally-bar.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-tile-dialog.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-time-bar.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-window.ui</file>
    <file preprocess="xml-stripblanks">ui/honbu-work-strip.ui</file>
  </gresource>
  <gresource prefix="/org/honbu/Honbu/icons/scalable">
    <file alias="apps/org.honbu.Honbu.svg">icons/hicolor/scalable/apps/org.honbu.Honbu.svg</file>
    <file alias="actions/honbu-fax-symbolic.svg">icons/actions/honbu-fax-symbolic.svg</file>
    <file alias="actions/honbu-fit-symbolic.svg">icons/actions/honbu-fit-symbolic.svg</file>
    <file alias="actions/honbu-map-symbolic.svg">icons/actions/honbu-map-symbolic.svg</file>
    <file alias="actions/honbu-offline-symbolic.svg">icons/actions/honbu-offline-symbolic.svg</file>
    <file alias="actions/honbu-online-symbolic.svg">icons/actions/honbu-online-symbolic.svg</file>
    <file alias="actions/honbu-situation-symbolic.svg">icons/actions/honbu-situation-symbolic.svg</file>
  </gresource>
</gresources>
