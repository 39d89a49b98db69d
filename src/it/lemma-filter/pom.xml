<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>it</groupId>
  <artifactId>lemma-filter</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <description>cpn.lemmas chooses lemmas, claims nothing of the others, and must match.</description>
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
