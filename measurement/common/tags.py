from django import template

from measurement.common import working

register = template.Library()
for function in (
    working.band_name,
    working.band_values,
    working.current_lines,
    working.measurement_lines,
    working.term_lines,
    working.type_name,
):
    register.filter(function)
