"""A made-up rule whose figures can be worked out by hand."""

# Sloep of 9 m with 64 m²: rated = 9 × 8 / 2 = 36, so 0.4 + 0.6 = 1.000. Light: 1.020. Strong: 0.950.
# With 4 m and 64 m²: rated = 16, so 0.800.
CLASS_RULE = """
name = "Class rule"
decimals = 3

[inputs]
length_m = { label = { en = "Waterline", nl = "Waterlijn" }, unit = "m", min = 2, max = 40 }
sail_area_m2 = { label = { en = "Sail area", nl = "Zeiloppervlak" }, unit = "m²", min = 1 }
kluiver_m2 = { label = "Kluiver", unit = "m²", min = 0, default = 0 }
bottom = { label = "Bottom", default = "round", choices = { round = 1, flat = { value = 0.25, label = { en = "flat", nl = "plat" } } } }

[steps]
sail = { formula = "sail_area_m2 + 0.75 * kluiver_m2", label = { en = "Counted sail", nl = "Geteld zeil" } }
rated = "bottom * length_m * sqrt(sail) / 2"
tcf = "0.4 + 0.1 * sqrt(rated)"

[bands]
light = "tcf + 0.02"
strong = "tcf * 0.95"

[[warnings]]
when = "length_m > 20"
text = { en = "She is very long.", nl = "Ze is erg lang." }

[[samples]]
name = "Nine metres"
factor = 1.000
light = 1.020
inputs = { length_m = 9, sail_area_m2 = 64 }
"""  # noqa: E501
