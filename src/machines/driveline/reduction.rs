//! From the discs and the shafts of a `driveline` block to their values at the reference speed.
//!
//! An inertia, a stiffness or a damping counts with the square of its part's speed ratio.

use petgraph::unionfind::UnionFind;

use super::declaration::{DiscBlock, DrivelineBlock, EngineThrow, ShaftBlock};
use super::system::{Disc, Parts, Shaft};
use crate::diagnostic::{Diagnostic, Failure, Fallible, both, gather};
use crate::machines::engine::Engine;
use crate::machines::material::Material;
use crate::machines::tube;
use crate::phrase::{phrase, quoted};

pub fn parts(block: DrivelineBlock) -> Fallible<Parts> {
    let discs = gather(block.discs().map(|disc| reduced_disc(block, disc)));
    let shafts = gather(block.shafts().map(|shaft| reduced_shaft(block, shaft)));
    let (discs, shafts) = both(discs, shafts)?;

    if shafts.is_empty() {
        let message = phrase!(
            "`{name}` has no shaft, so nothing can vibrate",
            name = block.name
        );
        let hint = "`mechc new driveline` prints an example";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    }
    check_connection(block, &shafts)?;
    Ok(Parts { discs, shafts })
}

/// What the rods and the pistons of its throw add to a disc's inertia, in the mean.
pub fn moving_inertia(disc: DiscBlock) -> f64 {
    match disc.engine_throw() {
        Some(EngineThrow { engine, index }) => {
            engine.stations_on(index).count() as f64 * engine.cylinder.mean_inertia()
        }
        None => 0.0,
    }
}

fn reduced_disc(block: DrivelineBlock, disc: DiscBlock) -> Fallible<Disc> {
    check_throw(block, disc)?;

    let inertia = disc.inertia() + moving_inertia(disc);
    if inertia == 0.0 {
        let message = phrase!("`{name}` needs an inertia above 0", name = disc.name);
        let hint = "for a mere joint of shafts, give it a small one, such as a hub's";
        return Err(disc.inertia.error(message).hint(hint).into());
    }

    let ratio_squared = disc.ratio() * disc.ratio();
    Ok(Disc {
        inertia: inertia * ratio_squared,
        damping: disc.damping() * ratio_squared,
    })
}

/// A disc's throw must be one of the driveline's engine, and on no earlier disc.
fn check_throw(block: DrivelineBlock, disc: DiscBlock) -> Fallible<()> {
    let Some(throw) = disc.throw.other() else {
        return Ok(());
    };
    Engine::timed(disc.throw)?;

    if let Some(engine) = block.engine.other()
        && engine.find(throw.id).is_none()
    {
        let message = phrase!(
            "`{throw}` is no throw of `{engine}`",
            throw = throw.name,
            engine = engine.name,
        );
        let hint = "name a throw of the driveline's `engine`";
        return Err(disc.throw.error(message).hint(hint).into());
    }

    let mut earlier_discs = block.discs().take(disc.index);
    if let Some(twin) = earlier_discs.find(|earlier| earlier.stands_for(throw)) {
        let message = phrase!(
            "the throw `{throw}` is already on `{twin}`",
            throw = throw.name,
            twin = twin.name,
        );
        let hint = "its pistons would count twice; give each disc its own throw";
        return Err(disc.throw.error(message).hint(hint).into());
    }
    Ok(())
}

fn reduced_shaft(block: DrivelineBlock, shaft: ShaftBlock) -> Fallible<Shaft> {
    let first_disc = shaft.from.part_of(block.block)?;
    let from = first_disc.ok_or_else(Failure::upstream)?.index;
    let to = shaft.to.part_of(block.block)?.map(|disc| disc.index);
    if to == Some(from) {
        let message = phrase!("`{name}` starts and ends at one disc", name = shaft.name);
        let hint = "name two different discs";
        return Err(shaft.to.error(message).hint(hint).into());
    }

    let ratio_squared = shaft.ratio() * shaft.ratio();
    Ok(Shaft {
        from,
        to,
        stiffness: own_stiffness(shaft)? * ratio_squared,
        damping: shaft.damping() * ratio_squared,
    })
}

fn own_stiffness(shaft: ShaftBlock) -> Fallible<f64> {
    if let Some(stiffness) = shaft.stiffness() {
        return Ok(stiffness);
    }

    // A shaft that has neither has failed its own check.
    let (Some([outer, inner]), Some(length)) = (shaft.diameters(), shaft.length()) else {
        return Err(Failure::upstream());
    };
    let material = Material::named_by(shaft.material);
    let shear_modulus = material
        .shear_modulus()
        .need("for the stiffness of a shaft")?;
    Ok(tube::TORSIONAL_STIFFNESS.of([shear_modulus, outer, inner, length]))
}

/// Every disc must hang together with the first, if only through the frame.
fn check_connection(block: DrivelineBlock, shafts: &[Shaft]) -> Fallible<()> {
    // The frame counts as one more disc.
    let frame = block.discs().count();
    let mut groups = UnionFind::new(frame + 1);
    for shaft in shafts {
        groups.union(shaft.from, shaft.to.unwrap_or(frame));
    }

    let apart: Vec<DiscBlock> = block
        .discs()
        .filter(|disc| !groups.equiv(0, disc.index))
        .collect();
    let (Some(first), Some(first_apart)) = (block.discs().next(), apart.first()) else {
        return Ok(());
    };

    let message = phrase!(
        "no shaft joins {apart} to `{first}`",
        apart = quoted(apart.iter().map(|disc| &disc.name), "and"),
        first = first.name,
    );
    let hint = "add a shaft; two gears in mesh are one disc, with the inertia of both reduced to \
                its speed";
    Err(Diagnostic::error(first_apart.span, message)
        .hint(hint)
        .into())
}
