# From the top of the checkout: docker build -f deploy/Dockerfile -t actors .
FROM python:3.12-slim
COPY pyproject.toml README.md _actors_networkx.py /source/
COPY actors /source/actors
COPY cli /source/cli
COPY data /source/data
RUN pip install --no-cache-dir '/source[serve]' && rm -r /source \
    && useradd --uid 10001 actors && install -d -o actors -m 700 /state
# The image may run on another processor than the one that builds it.
ENV NUMBA_CACHE_DIR=/kernels
RUN install -d -m 755 /kernels && actors compile --portable
USER 10001
ENV ACTORS_HOME=/state
VOLUME /state
ENTRYPOINT ["actors"]
CMD ["up", "--foreground"]
