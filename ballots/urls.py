from django.urls import path, re_path

from ballots.views import ballot, documents, key_entry, logos, lost_link, open_link, photos, preview, proxies

app_name = "ballots"
urlpatterns = [
    path("v/", key_entry.type_key, name="key"),
    re_path(r"^v/(?P<key>[^/]+)/?$", ballot.vote, name="ballot"),
    path("v/<str:key>/for/<uuid:principal_id>/", ballot.vote, name="on_behalf"),
    path("v/<str:key>/proxy/", proxies.manage, name="proxy"),
    re_path(r"^o/(?P<code>[^/]+)/?$", open_link.follow, name="open"),
    path("lost/", lost_link.ask, name="lost"),
    path("lost/<uuid:election_id>/", lost_link.ask, name="lost"),
    path("elections/<uuid:election_id>/preview/", preview.try_ballot, name="preview"),
    path("photos/<uuid:candidate_id>/<slug:version>.jpg", photos.photo, name="photo"),
    path("documents/<uuid:document_id>/", documents.to_voter, name="document"),
    path(
        "elections/<uuid:election_id>/documents/<uuid:document_id>/", documents.to_team, name="team_document"
    ),
    path("logos/<slug:logo_version>.png", logos.logo, name="logo"),
]
