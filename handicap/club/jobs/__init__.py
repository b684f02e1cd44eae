"""Long tasks. Celery workers run them if REDIS_URL is set, and a thread of the server otherwise."""
