from django.urls import include, path

urlpatterns = [
    path("", include("measurement.boats.urls")),
    path("", include("measurement.calculator.urls")),
    path("", include("measurement.certificates.urls")),
    path("", include("measurement.declared.urls")),
    path("", include("measurement.erasing.urls")),
    path("", include("measurement.formulas.urls")),
    path("", include("measurement.imports.urls")),
    path("", include("measurement.lists.urls")),
    path("", include("measurement.measuring.urls")),
    path("", include("measurement.merging.urls")),
    path("", include("measurement.rules.urls")),
    path("", include("measurement.speed.urls")),
]
