# One image for every role. From the top of the checkout: docker build -f deploy/Dockerfile -t motjuste .
FROM python:3.11-slim-bookworm AS build
# For a Dask cluster: --build-arg EXTRAS='[dask,fast]'
ARG EXTRAS="[fast]"
# For the dependencies that have no wheel on this platform.
RUN apt-get update && apt-get install --yes --no-install-recommends build-essential
COPY . /source
RUN python -m venv /opt/motjuste && /opt/motjuste/bin/pip install --no-cache-dir "/source${EXTRAS}"

FROM python:3.11-slim-bookworm
# A new named volume takes its owner from the folder that it covers.
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /tmp motjuste \
    && install --directory --owner 10001 --group 10001 /packs /data /secrets /downloads
COPY --from=build /opt/motjuste /opt/motjuste
ENV PATH=/opt/motjuste/bin:$PATH PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1
# Nothing is written outside /tmp and the volumes, so the root file system can be read-only.
USER 10001:10001
WORKDIR /tmp
EXPOSE 8000
ENTRYPOINT ["motjuste"]
CMD ["--help"]
