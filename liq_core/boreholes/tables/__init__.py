"""Read borehole tables in the many forms that consultants use.

`table_reader` runs these steps in order:

1. `layout` finds the tables in a worksheet, with the help of `cells` and `header_rows`.
2. `headers` splits each header into the words of `vocabulary`, and finds its field, unit and datum.
   `column_corrections` and `remarks` add what the user and the footnotes state.
3. `wide` turns values that are spread sideways into rows, and `column_selection` chooses the columns of each field.
4. `column_values` and `levels` convert the cells to numbers in the engine's units. `sheet` runs steps 1 to 4.
5. `depth_kinds` and `soundings` decide what the depths refer to.
6. `assembly` joins the tables of boreholes, tests and strata with the functions of `join`.
"""
