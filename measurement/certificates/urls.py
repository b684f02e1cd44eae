from django.urls import path

from measurement.certificates import fleet_views, views

urlpatterns = [
    path("certificates/issue/", fleet_views.issue_fleet, name="certificate-issue-fleet"),
    path("measurements/<int:pk>/issue/", views.issue, name="certificate-issue"),
    path("measurements/<int:pk>/issue/preview/", views.issue_preview, name="certificate-preview"),
    path("rule/<int:pk>/reissue/", fleet_views.reissue_fleet, name="rule-reissue"),
    path("certificates/renew/", fleet_views.renew_fleet, name="renew-fleet"),
    path("certificates/<slug:number>.pdf", views.pdf, name="certificate-pdf"),
    path("certificates/<slug:number>/", views.certificate, name="certificate"),
    path("certificates/<slug:number>/renew/", views.renew, name="certificate-renew"),
    path("certificates/<slug:number>/withdraw/", views.withdraw, name="certificate-withdraw"),
]
