from django.urls import include, path

urlpatterns = [
    path("", include("labmpe.lab.urls")),
    path("", include("labmpe.devices.urls")),
    path("", include("labmpe.api.urls")),
]
