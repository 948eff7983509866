from django.urls import include, path

from labmpe.devices.views import listing

urlpatterns = [
    path("devices/", listing.device_list, name="devices"),
    path("devices/new/", listing.new_device, name="device-new"),
    path("devices/<int:device_id>/duplicate/", listing.duplicate, name="device-duplicate"),
    path("devices/<int:device_id>/archive/", listing.archive, name="device-archive"),
    path("devices/<int:device_id>/export/", listing.export, name="device-export"),
    path("devices/<int:device_id>/", listing.export, name="workbench"),
    path("", include("labmpe.devices.importing.urls")),
    path("", include("labmpe.devices.standards.urls")),
]
