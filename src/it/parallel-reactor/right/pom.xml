<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>it</groupId>
    <artifactId>parallel-reactor</artifactId>
    <version>1</version>
  </parent>
  <artifactId>right</artifactId>
  <packaging>pom</packaging>
  <build>
    <plugins>
      <plugin>
        <groupId>org.cpnverify</groupId>
        <artifactId>cpn-maven-plugin</artifactId>
        <dependencies>
          <!-- Any further dependency gives this module's plugin a class realm of its own. -->
          <dependency>
            <groupId>org.opentest4j</groupId>
            <artifactId>opentest4j</artifactId>
            <version>1.3.0</version>
          </dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>
</project>
