FROM eclipse-temurin:17-jdk AS build
WORKDIR /source
COPY . .
RUN ./mvnw -B -q -Dmaven.test.skip=true verify \
    && mkdir /opt/reanchor \
    && tar -xzf cli/target/reanchor-*.tar.gz -C /opt/reanchor --strip-components=1

FROM eclipse-temurin:17-jre
# curl is for health checks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home reanchor
COPY --from=build /opt/reanchor /opt/reanchor
USER 10001
WORKDIR /home/reanchor
ENV PATH=/opt/reanchor/bin:$PATH JAVA_OPTS=-XX:MaxRAMPercentage=70
ENV REANCHOR_HEALTH_HOST=0.0.0.0 REANCHOR_HEALTH_PORT=9400
EXPOSE 9400
ENTRYPOINT ["reanchor"]
CMD ["--help"]
