<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>it</groupId>
    <artifactId>nothing-to-check</artifactId>
    <version>1</version>
  </parent>
  <artifactId>no-net</artifactId>
  <packaging>pom</packaging>
</project>
