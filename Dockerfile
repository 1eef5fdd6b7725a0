# A live class. docs/teaching.md says how to run it.
FROM python:3.13-slim
COPY pyproject.toml README.md /source/
COPY automata /source/automata
COPY circuits /source/circuits
RUN pip install --no-cache-dir /source
USER nobody
EXPOSE 8421
ENTRYPOINT ["polar-automata", "serve", "--no-browser", "--host", "0.0.0.0", "--port", "8421"]
