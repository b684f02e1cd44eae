from django import template

from measurement.common import working

register = template.Library()
for function in (
    working.band_name,
    working.band_values,
    working.current_lines,
    working.change_note,
    working.input_lines,
    working.left_at_zero,
    working.measurement_lines,
    working.sail_lines,
    working.size_text,
    working.step_lines,
    working.term_lines,
    working.type_name,
):
    register.filter(function)
