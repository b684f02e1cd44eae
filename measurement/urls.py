from django.urls import path

from measurement.views import boats, certificates, measurements, rules

urlpatterns = [
    path("boats/", boats.boats, name="boats"),
    path("boats/ratings.pdf", boats.rating_list, name="rating-list-pdf"),
    path("boats/new/", boats.edit_boat, name="boat-new"),
    path("boats/<int:pk>/", boats.boat, name="boat"),
    path("boats/<int:pk>/edit/", boats.edit_boat, name="boat-edit"),
    path("boats/<int:pk>/remove/", boats.delete_boat, name="boat-remove"),
    path("boats/<int:boat_pk>/declared/new/", boats.edit_declared, name="declared-new"),
    path("boats/<int:boat_pk>/declared/<int:pk>/", boats.edit_declared, name="declared-edit"),
    path("boats/<int:boat_pk>/declared/<int:pk>/remove/", boats.delete_declared, name="declared-remove"),
    path("boats/<int:boat_pk>/measure/", measurements.edit_measurement, name="measurement-new"),
    path("boats/<int:boat_pk>/measure/<int:pk>/", measurements.edit_measurement, name="measurement-edit"),
    path("boats/<int:boat_pk>/measure/preview/", measurements.preview, name="measurement-preview"),
    path("measurements/<int:pk>/remove/", measurements.delete_measurement, name="measurement-remove"),
    path("measurements/<int:pk>/issue/", certificates.issue, name="certificate-issue"),
    path("measurements/<int:pk>/issue/preview/", certificates.issue_preview, name="certificate-preview"),
    path("certificates/renew/", certificates.renew_fleet, name="renew-fleet"),
    path("certificates/<slug:number>.pdf", certificates.pdf, name="certificate-pdf"),
    path("certificates/<slug:number>/", certificates.certificate, name="certificate"),
    path("certificates/<slug:number>/renew/", certificates.renew, name="certificate-renew"),
    path("certificates/<slug:number>/withdraw/", certificates.withdraw, name="certificate-withdraw"),
    path("rule/", rules.rule, name="rule"),
    path("rule/new/", rules.edit_draft, name="rule-new"),
    path("rule/<int:pk>/", rules.rule, name="rule-version"),
    path("rule/<int:pk>/edit/", rules.edit_draft, name="rule-edit"),
    path("rule/<int:pk>/remove/", rules.delete_draft, name="rule-remove"),
    path("rule/<int:pk>/adopt/", rules.adopt, name="rule-adopt"),
]
