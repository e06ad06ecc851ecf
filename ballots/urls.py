from django.urls import path, re_path

from ballots.pages import entry, lost_link, photos, preview, voting

app_name = "ballots"
urlpatterns = [
    path("v/", entry.type_key, name="key"),
    re_path(r"^v/(?P<key>[^/]+)/?$", voting.vote, name="ballot"),
    re_path(r"^o/(?P<code>[^/]+)/?$", entry.open_link, name="open"),
    path("lost/", lost_link.ask, name="lost"),
    path("lost/<uuid:election_id>/", lost_link.ask, name="lost"),
    path("elections/<uuid:election_id>/preview/", preview.try_ballot, name="preview"),
    path("photos/<uuid:candidate_id>/<slug:version>.jpg", photos.photo, name="photo"),
]
