import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.log('validation').contains('Apache Maven 3.9')
assert build.log('validation').contains('Lemmas: 4, Failures: 0, Errors: 0')
assert !build.log('validation').contains('[WARNING]')

def version = (build.text('pom.xml') =~ /cpn-maven-plugin<.artifactId>\s*<version>(.*)</)[0][1]
def entries = { artifact, classifier ->
  def jar = new File(basedir, "../../../../$artifact/target/$artifact-$version${classifier}.jar")
  def all = new java.util.zip.ZipFile(jar).withCloseable { it.entries().toList() }
  // One fixed time for all entries is what makes a jar the same on every build.
  assert all*.time.unique().size() == 1
  all*.name
}
assert entries('cpn-maven-plugin', '').contains('META-INF/m2e/lifecycle-mapping-metadata.xml')
assert entries('cpn-maven-plugin', '-sources').contains('org/cpnverify/maven/ShowMojo.java')
assert entries('cpn-maven-plugin', '-javadoc').contains('org/cpnverify/maven/ShowMojo.html')
assert entries('cpn-core', '').contains('org/cpnverify/Cpn.class')
assert entries('cpn-core', '-sources').contains('org/cpnverify/Cpn.java')
assert entries('cpn-core', '-javadoc').contains('org/cpnverify/Cpn.html')
