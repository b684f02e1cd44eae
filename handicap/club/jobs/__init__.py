"""Long tasks, run by Celery workers if REDIS_URL is set and by a thread of the server otherwise."""
