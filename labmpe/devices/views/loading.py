from django.http import Http404, HttpRequest

from labmpe.devices import services
from labmpe.devices.models import Device
from labmpe.lab.access import INSIDERS, signed_in
from labmpe.lab.models import Role


def open_device(request: HttpRequest, device_id: int, *roles: Role) -> services.Snapshot:
    """The device for a view, once the person is known to have one of the roles (by default, any but viewer)."""
    signed_in(request, *(roles or INSIDERS))
    try:
        return services.read(device_id)
    except Device.DoesNotExist:
        raise Http404 from None
