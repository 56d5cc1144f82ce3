//! The works whose methods the kinds follow, and whose examples they are checked against.

pub const HORKY: &str = "Horký, K.: Návrh setrvačníku jednovzpěrného čelisťového drtiče (Design \
                         of flywheel of jaw crusher). Master's thesis, Brno University of \
                         Technology, 2019.";

pub const PRIBORSKY: &str = "Příborský, V.: Hnací ústrojí čtyřválcového leteckého motoru (Crank \
                             train of a four-cylinder aircraft engine), calculation appendix. \
                             Brno, 2008.";

pub const SASSMANN: &str = "Sassmann, F.: Kinematické a dynamické posouzení lámacího a stíracího \
                            ústrojí (Kinematic and dynamic assessment of a breaking and scraping \
                            mechanism). Diploma thesis, 1965.";

pub const SIMON: &str =
    "Šimon, J.: Vačkový mechanismus bidla (Cam mechanism of a sley). Diploma thesis, 1967.";
