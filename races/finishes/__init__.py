"""Recording a finish: at the desk, on paper or through the API."""
