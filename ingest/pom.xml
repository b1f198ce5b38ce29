<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.reanchor</groupId>
    <artifactId>reanchor</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>reanchor-ingest</artifactId>
  <description>Turns a 5G core's reports into events, for the console and the connector. Its packages keep their released names.</description>

  <dependencies>
    <dependency>
      <groupId>io.reanchor</groupId>
      <artifactId>reanchor-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
