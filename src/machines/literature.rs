//! The works whose methods the kinds follow, and whose examples they are checked against.

pub const HORKY: &str = "Horký, K.: Návrh setrvačníku jednovzpěrného čelisťového drtiče (Design of flywheel of jaw crusher). \
    Master's thesis, Brno University of Technology, 2019.";
