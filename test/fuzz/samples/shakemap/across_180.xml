<?xml version="1.0"?>
<shakemap_grid>
<grid_specification lon_min="179" lon_max="-179" lat_min="-41" lat_max="-40" nlon="3" nlat="2"/>
<grid_field index="1" name="LON"/><grid_field index="2" name="LAT"/>
<grid_field index="4" name="PGA" units="%g"/><grid_field index="3" name="STDPGA"/>
<grid_data>
179 -40 0.5 10
180 -40 0.5 20
-179 -40 0.5 30
179 -41 0.3 40
180 -41 0.3 50
181 -41 0.3 60
</grid_data>
</shakemap_grid>
