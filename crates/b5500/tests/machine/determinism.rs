//! The machine is a value: copies, serialized or not, go on alike however their runs are cut.

use glasshouse_b5500::{B5500, EXAMPLES};
use glasshouse_machine::{Configuration, Encoding, Limit, Machine, Program, Segment, Stop, Time};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::rig::{loaded, run};

fn restored(machine: &B5500, encoding: Encoding) -> B5500 {
    encoding.decode(&machine.state(encoding)).expect("what was just written")
}

fn alike(one: &B5500, other: &B5500) -> bool {
    one.state(Encoding::Compact) == other.state(Encoding::Compact)
}

#[test]
fn two_processors_end_alike_when_restored_and_replayed_by_time() {
    let mut whole = loaded(EXAMPLES[2].source, &Configuration::default());
    let (mut cut, mut replayed) = (whole.clone(), whole.clone());
    assert_eq!(run(&mut whole, Limit::at(Time::NEVER)), Stop::Idle);
    while run(&mut cut, Limit::at(Time::NEVER).or_after(replayed.instructions() + 77_777))
        != Stop::Idle
    {
        run(&mut replayed, Limit::at(cut.now()));
        assert!(alike(&cut, &replayed));
        cut = restored(&cut, Encoding::Lasting);
    }
    assert!(alike(&cut, &whole));
}

#[test]
fn counting_the_rounds_of_a_wait_gives_what_executing_them_does() {
    let mut whole = loaded(EXAMPLES[1].source, &Configuration::default());
    let mut stepped = whole.clone();
    let limit = Limit::at(Time::millis(1200)).patiently();
    run(&mut whole, limit);
    for count in 1.. {
        let before = stepped.now();
        if run(&mut stepped, limit.or_after(count)) != Stop::Instructions {
            break;
        }
        assert!(stepped.now() > before && stepped.instructions() == count);
    }
    assert!(alike(&whole, &stepped));
}

/// Random syllables, descriptors and control words in low memory, in either mode.
fn chaos() -> impl Strategy<Value = B5500> {
    let control =
        prop::sample::select(vec![0o4411, 0o4211, 0o4111, 0o0211, 0o4441, 0o3411, 0o5111]);
    let operator =
        (0..16_u64, 0..16_u64).prop_map(|(high, low)| 0o100 << (high % 6) | low << 2 | 1);
    let syllable = prop_oneof![5 => 0..4096_u64, 3 => operator, 1 => control];
    let word = [(); 4]
        .map(|()| syllable.clone())
        .prop_map(|four| four.iter().fold(0, |word, s| word << 12 | s));
    // Half the words point back into the program.
    let word = (word, any::<bool>())
        .prop_map(|(word, near)| if near { word & !0o7600076000 } else { word });
    (prop::collection::vec(word, 1024), any::<bool>()).prop_map(|(cells, character_mode)| {
        let mut machine = B5500::new(&Configuration::default()).expect("the standard machine");
        machine
            .load(&Program { segments: vec![Segment { address: 0, cells }], entry: None })
            .expect("room");
        machine.set_register("cwmf", character_mode.into()).expect("a register");
        machine
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(5500), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn random_programs_run_alike_whole_and_in_steps(machine in chaos()) {
        let limit = Limit::at(Time::millis(12)).patiently();
        let (mut whole, mut stepped) = (machine.clone(), machine);
        let stop = run(&mut whole, limit);
        for count in 1.. {
            if count % 397 == 0 {
                stepped = restored(&stepped, Encoding::Compact);
            }
            let last = run(&mut stepped, limit.or_after(count));
            if last != Stop::Instructions {
                prop_assert_eq!(last, stop);
                break;
            }
        }
        prop_assert!(alike(&whole, &stepped));
    }
}
