from django.db import OperationalError, connection


def test_healthz_tells_whether_the_database_answers(db, client):
    def broken(*query):
        raise OperationalError

    assert client.get("/healthz").status_code == 200
    with connection.execute_wrapper(broken):
        assert client.get("/healthz").status_code == 503
