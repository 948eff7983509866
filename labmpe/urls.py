from django.urls import include, path

from labmpe.operations import views

handler400 = views.bad_request
handler403 = views.forbidden
handler404 = views.not_found
handler500 = views.server_error

urlpatterns = [
    path("healthz", views.healthz, name="healthz"),
    path("", include("labmpe.lab.urls")),
    path("", include("labmpe.devices.urls")),
    path("", include("reports.urls")),
    path("", include("labmpe.api.urls")),
    path("", include("labmpe.welcome.urls")),
]
