<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.reanchor</groupId>
    <artifactId>reanchor</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>reanchor-console</artifactId>
  <description>The HTTP API, the web page and the HTML report.</description>

  <dependencies>
    <dependency>
      <groupId>io.reanchor</groupId>
      <artifactId>reanchor-schemas</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.reanchor</groupId>
      <artifactId>reanchor-ingest</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
    </dependency>
    <dependency>
      <groupId>io.javalin</groupId>
      <artifactId>javalin</artifactId>
      <version>7.3.0</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty.http2</groupId>
      <artifactId>jetty-http2-server</artifactId>
      <!-- The version of Jetty that Javalin brings. -->
      <version>12.1.15</version>
    </dependency>
  </dependencies>
</project>
