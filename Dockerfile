FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/plimsoll \
    && /opt/plimsoll/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 plimsoll \
    && install --directory --owner plimsoll --group plimsoll --mode 700 /data
COPY --from=build /opt/plimsoll /opt/plimsoll
ENV PATH=/opt/plimsoll/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    PLIMSOLL_DATA_DIR=/data \
    NUMBA_CACHE_DIR=/home/plimsoll/.cache/numba
USER plimsoll
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000, timeout=8); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["plimsoll"]
CMD ["serve", "--host", "0.0.0.0"]
