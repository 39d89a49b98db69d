import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.lemmas('left/target/surefire-reports')['cpn.Left#natural is preserved by step'] == 'Passed'
assert build.lemmas('right/target/surefire-reports')['cpn.Right#natural is preserved by step'] == 'Passed'
assert !build.log('parallel').contains('[WARNING]')
assert build.log('classes').count(' com.microsoft.z3.Native ') == 2

assert build.log('threads') == ''
// Windows cannot delete a library that is loaded.
assert File.separator != '/' || new File(basedir, 'tmp').list() as List == []
