from django.urls import path

from results.proof import checking, deciding, downloads

urlpatterns = [
    path("<uuid:election_id>/publish/", deciding.publish, name="publish"),
    path("<uuid:election_id>/retry/", deciding.retry, name="retry"),
    path("<uuid:election_id>/declaration/", checking.declaration, name="declaration"),
    path("<uuid:election_id>/proof/", checking.proof, name="proof"),
    path("<uuid:election_id>/receipts.txt", downloads.receipts, name="receipts"),
    path("<uuid:election_id>/bundle.zip", downloads.bundle, name="bundle"),
    path("<uuid:election_id>/downloads/", downloads.listing, name="downloads"),
    path("<uuid:election_id>/downloads/<uuid:contest_id>/<str:kind>", downloads.export, name="export"),
]
