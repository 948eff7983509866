from django.urls import path

from labmpe.welcome.views import welcome

urlpatterns = [path("first-start/<str:key>/", welcome, name="first-start")]
