<office:document-content><office:automatic-styles><style:style style:name="h">
<style:table-properties table:display="false"/></style:style></office:automatic-styles>
<office:body><office:spreadsheet><table:table table:name="Nodes" table:style-name="h">
<table:table-header-rows><table:table-row><table:table-cell><text:p>id</text:p></table:table-cell>
<table:table-cell><text:p><text:span>de</text:span>mand<text:s text:c="2"/></text:p></table:table-cell>
</table:table-row></table:table-header-rows>
<table:table-row table:number-rows-repeated="2">
<table:table-cell office:value-type="float" office:value="7" table:number-rows-spanned="2"><text:p>007</text:p></table:table-cell>
<table:table-cell office:value-type="time" office:time-value="P1DT06H30M00S"/>
<table:covered-table-cell/><table:table-cell table:formula="of:=1" table:number-columns-repeated="3"/>
</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>
