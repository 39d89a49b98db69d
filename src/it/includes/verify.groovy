import org.cpnverify.maven.Build

def build = new Build(basedir)

['included', 'excluded'].each {
  assert build.files("target/$it") == ['TEST-cpn.Counter.xml']
  assert build.lemmas("target/$it")['cpn.Counter#natural is preserved by step'] == 'Passed'
  assert build.log(it).contains('leave 2 of 4 files')
}
assert build.log('nothing').contains('cpn.includes [counter.cpn] and cpn.excludes [] leave no file')
