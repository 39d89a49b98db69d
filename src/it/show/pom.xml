<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>it</groupId>
  <artifactId>show</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>cpn:show prints an image in the input language, or says why it cannot.</description>
  <build>
    <plugins>
      <plugin>
        <groupId>org.cpnverify</groupId>
        <artifactId>cpn-maven-plugin</artifactId>
        <version>@project.version@</version>
        <executions>
          <execution>
            <goals><goal>verify-invariants</goal></goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
