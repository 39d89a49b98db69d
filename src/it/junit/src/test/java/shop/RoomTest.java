package shop;

import org.cpnverify.testing.Model;
import org.cpnverify.testing.Recording;
import org.junit.jupiter.api.Test;

class RoomTest {
  final Model model = Model.load("Room").with("seats", 2).tokens("outside", 4);

  @Test
  void followsTheNet() {
    model
        .drive(Room::new)
        .attempt("enter", (room, step) -> room.tryEnter())
        .on("leave", (room, step) -> room.leave())
        .compare("#inside", Room::taken)
        .check();
  }

  @Test
  void threadsFollowTheNet() {
    Room room = new Room();
    try (Recording run = model.record()) {
      run.threads(4, thread -> thread.attempt("enter", room::tryEnter));
    }
  }
}
