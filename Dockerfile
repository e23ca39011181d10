FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN scripts/install.sh /opt/satyapan

FROM python:3.11-slim-bookworm
COPY scripts/system-packages.sh /tmp/
RUN /tmp/system-packages.sh run && rm -rf /var/lib/apt/lists/* /tmp/system-packages.sh \
    && useradd --uid 10001 --create-home satyapan \
    && install -d -o satyapan -m 700 /data
COPY --from=build /opt/satyapan /opt/satyapan
ENV PATH=/opt/satyapan/bin:$PATH SATYAPAN_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["satyapan"]
CMD ["web", "--bind", "0.0.0.0:8000"]
