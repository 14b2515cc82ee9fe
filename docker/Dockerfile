# From the project's root, with BuildKit, which is the default since Docker 23:
#   docker build -f docker/Dockerfile -t saddlestream:0.2.0 .                    the job, on Flink
#   docker build -f docker/Dockerfile -t saddlestream-cli:0.2.0 --target cli .   the commands

FROM --platform=$BUILDPLATFORM eclipse-temurin:17-jdk-noble AS build
WORKDIR /src
COPY mvnw pom.xml ./
COPY .mvn .mvn
COPY examples examples
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 \
    ./mvnw --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip package

FROM eclipse-temurin:17-jre-noble AS cli
RUN groupadd --gid 9999 saddlestream && useradd --uid 9999 --gid 9999 --create-home --home-dir /work saddlestream
COPY --from=build /src/target/saddlestream.jar /opt/saddlestream.jar
USER 9999:9999
WORKDIR /work
# Nothing outside a container reaches its loopback. Only a port that is published is open.
ENV SADDLESTREAM_METRICS_HOST=0.0.0.0
ENTRYPOINT ["java", "-jar", "/opt/saddlestream.jar"]
CMD ["--help"]

# The version is that of flink.version in pom.xml.
FROM flink:2.2.1-java17 AS job
USER root
# The S3 plug-in is enabled here, because ENABLE_BUILT_IN_PLUGINS needs a writable root file system.
RUN install -D -m 644 -t /opt/flink/plugins/s3-fs-presto /opt/flink/opt/flink-s3-fs-presto-*.jar \
    && ls /opt/flink/plugins/*/flink-metrics-prometheus-*.jar \
    && install -d -o flink -g flink /var/lib/saddlestream \
    && java --describe-module jdk.incubator.vector
COPY --from=build /src/target/saddlestream-job.jar /opt/flink/usrlib/saddlestream-job.jar
# Not in env.java.opts, which the operator and users overwrite.
ENV JDK_JAVA_OPTIONS=--add-modules=jdk.incubator.vector
# The user flink, by number, so that Kubernetes can see that it is not root.
USER 9999:9999
