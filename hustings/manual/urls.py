from django.urls import path

from hustings.manual import views

app_name = "manual"
urlpatterns = [
    path("", views.show_page, name="contents"),
    path("pictures/<slug:picture>.png", views.show_picture, name="picture"),
    path("<str:page>/", views.show_page, name="page"),
]
