//! The machine and the wheels on one shaft, which is rigid in this model.

use super::band::{self, Band};
use crate::drawing::symbols::{LINE, LOAD};
use crate::drawing::{Align, Pen, Scene};
use crate::machines::flywheel::declaration::FlywheelBlock;
use crate::machines::flywheel::wheel::Wheel;
use crate::numeric::peak;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::Phrase;

/// The room on paper for the largest diameter, and for all the widths together.
const ROOM_FOR_DIAMETER: f64 = 30.0;
const ROOM_FOR_WIDTHS: f64 = 60.0;

/// Between the machine and the first wheel, and between two wheels or their names.
const GAP: f64 = 8.0;

pub fn sketch(block: FlywheelBlock, wheels: &[Wheel]) -> Scene {
    let mut shaft = Shaft {
        scene: Scene::sketch(),
        end: GAP,
    };
    shaft.draw_machine();

    if wheels.is_empty() || block.installed_inertia() > 0.0 {
        let name = if block.installed_inertia.is_given() {
            "installed"
        } else {
            "flywheel"
        };
        shaft.add_plain_disc(name.into());
    }

    let scale = scale(wheels);
    for (part, wheel) in block.wheels().zip(wheels) {
        if wheel.rim.exists() {
            shaft.add_wheel(Phrase::verbatim(&*part.name), &band::bands(wheel, scale));
        }
    }
    shaft.finished()
}

fn scale(wheels: &[Wheel]) -> f64 {
    let largest_diameter = peak(wheels.iter().map(|wheel| wheel.rim.outer_diameter));
    let widths = wheels
        .iter()
        .map(|wheel| wheel.rim.width.max(wheel.hub.width));
    (ROOM_FOR_DIAMETER / largest_diameter).min(ROOM_FOR_WIDTHS / widths.sum::<f64>())
}

/// It starts at the machine, and grows to the right.
struct Shaft {
    scene: Scene,
    /// The x at which the next part may start.
    end: f64,
}

impl Shaft {
    fn draw_machine(&mut self) {
        self.scene
            .rectangle(Pen::BODY, xy(-26.0, -8.0), xy(0.0, 8.0));
        self.scene.write("machine", xy(-13.0, 0.0), Align::Centre);

        // The arrow of a torque has two heads.
        self.scene.arrow(LOAD, xy(-38.0, 0.0), xy(-28.0, 0.0));
        self.scene.arrow(LOAD, xy(-38.0, 0.0), xy(-30.2, 0.0));
        self.scene.name("torque M", xy(-35.0, 0.0), xy(0.0, 1.0));
    }

    /// It stands for an inertia whose shape is not known.
    fn add_plain_disc(&mut self, name: Phrase) {
        let corner = xy(2.0, 13.0);
        let center = self.add_place(name, corner.x);
        self.scene
            .rectangle(Pen::BODY, center - corner, center + corner);
    }

    fn add_wheel(&mut self, name: Phrase, bands: &[Band]) {
        let center = self.add_place(name, band::half_width(bands));
        for band in bands {
            for side in [1.0, -1.0] {
                let inner_corner = center + xy(-band.half_width, side * band.inner_radius);
                let outer_corner = center + xy(band.half_width, side * band.outer_radius);
                self.scene.rectangle(Pen::BODY, inner_corner, outer_corner);
            }
        }
    }

    /// Takes room for a part and for its name below it, and gives the part's centre.
    fn add_place(&mut self, name: Phrase, half_width: f64) -> Vec2 {
        let room = (2.0 * half_width).max(self.scene.width_of(&name)) + GAP;
        self.scene
            .write(name, xy(self.end + room / 2.0, -18.5), Align::Centre);
        self.end += room;
        xy(self.end - room / 2.0, 0.0)
    }

    /// With the shaft itself, and a bearing near each of its ends.
    fn finished(mut self) -> Scene {
        self.scene
            .line(LINE.wide(0.9), [Vec2::zeros(), xy(self.end + 6.0, 0.0)]);
        for x in [4.5, self.end + 3.0] {
            self.scene.bearing(xy(x, -0.5));
        }
        self.scene
    }
}
