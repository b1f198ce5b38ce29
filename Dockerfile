FROM eclipse-temurin:17-jdk AS build
WORKDIR /source
COPY . .
RUN ./mvnw -B -q -Dmaven.test.skip=true package \
    && mkdir /lib-reanchor \
    && tr ':' '\n' <cli/target/classpath | xargs cp -t /lib-reanchor cli/target/reanchor-cli-*.jar

FROM eclipse-temurin:17-jre
# curl is for health checks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home reanchor
COPY --from=build /lib-reanchor /opt/reanchor/lib
USER 10001
WORKDIR /home/reanchor
ENV REANCHOR_HEALTH_HOST=0.0.0.0 REANCHOR_HEALTH_PORT=9400
EXPOSE 9400
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=70", "-cp", "/opt/reanchor/lib/*", "io.reanchor.cli.Reanchor"]
CMD ["--help"]
