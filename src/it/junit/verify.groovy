import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.log('follows').contains('Tests run: 2, Failures: 0, Errors: 0')
assert build.log('follows').contains('[INFO] Lemmas: 4, Failures: 0, Errors: 0')

assert build.log('drifted').contains('Tests run: 2, Failures: 2, Errors: 0')
assert build.log('drifted').contains('the code departs from the net Room at call 3')
assert build.log('drifted').contains('no run of the net Room explains call')
assert build.log('drifted').contains('taken < seats is false: taken is 2, seats is 2')

// Not even a failure loads a solver.
def loaded = build.text('target/classes.log')
assert loaded.contains('org.cpnverify.testing.Model')
assert !loaded.contains('com.microsoft.z3') && !loaded.contains('org.sosy_lab')
return true
