//! Runs the job-array script on a real Slurm, which exports no variables, with one task
//! killed and requeued.
//!
//! The cluster lives in namespaces of its own, which have only the loopback interface and end with
//! this task. That needs root, and Debian's `slurm-wlm`, `munge` and `iproute2`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use generator::Results;

use crate::tools::{self, output, run};

/// Holds the path of `yagi` once the task is inside its namespaces.
const INSIDE: &str = "YAGI_IN_NAMESPACES";
const CARD: &str = "--events 1200000 --set matching.tree=1 --set antenna.gg.c00=0 --set variations.up.coupling.factor=0.6";
const PATIENCE: Duration = Duration::from_mins(2);

const CONFIGURATION: &str = "\
ClusterName=yagi
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=@/munge.socket,cred_expire=10
StateSaveLocation=@/state
SlurmdSpoolDir=@/spool
SlurmctldPidFile=@/slurmctld.pid
SlurmdPidFile=@/slurmd.pid
SlurmctldLogFile=@/slurmctld.log
SlurmdLogFile=@/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES State=UP
";

fn wait_for(what: &str, mut is_done: impl FnMut() -> Result<bool>) -> Result<()> {
    let started = Instant::now();
    while !is_done()? {
        ensure!(started.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(200));
    }
    Ok(())
}

pub(crate) fn slurm() -> Result<()> {
    let Some(yagi) = std::env::var_os(INSIDE) else {
        let namespaces = ["--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"];
        return run(Command::new("unshare")
            .args(namespaces)
            .arg(std::env::current_exe()?)
            .arg("slurm")
            .env(INSIDE, tools::yagi()?));
    };
    let folder = tempfile::tempdir()?;
    let cluster = Cluster { folder: folder.path(), yagi: Path::new(&yagi) };
    cluster.start()?;
    cluster.prove()
}

struct Cluster<'a> {
    folder: &'a Path,
    yagi: &'a Path,
}

impl Cluster<'_> {
    /// A command line for this cluster, with `@` for its folder.
    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(
            arguments
                .split_whitespace()
                .map(|word| word.replace('@', &self.folder.to_string_lossy())),
        );
        command
            .current_dir(self.folder)
            .env("SLURM_CONF", self.folder.join("slurm.conf"))
            .env("YAGI", self.yagi);
        command
    }

    fn start(&self) -> Result<()> {
        std::fs::write(
            self.folder.join("slurm.conf"),
            CONFIGURATION.replace('@', &self.folder.to_string_lossy()),
        )?;
        let munge = "--force --key-file @/munge.key --socket @/munge.socket --pid-file @/munge.pid --log-file @/munge.log --seed-file @/munge.seed";
        for (program, arguments) in [
            ("ip", "link set lo up"),
            // Slurm resolves no name on a host whose only address is 127.0.0.1.
            ("ip", "address add 127.0.0.2/8 dev lo"),
            ("hostname", "localhost"),
            ("mkdir", "state spool"),
            ("mungekey", "--keyfile @/munge.key"),
            ("munged", munge),
            ("slurmctld", ""),
            ("slurmd", ""),
        ] {
            run(&mut self.command(program, arguments))?;
        }
        wait_for("the node", || {
            Ok(self.command("sinfo", "--noheader --format %t").output()?.stdout == b"idle\n")
        })
    }

    fn prove(&self) -> Result<()> {
        let script = output(&mut self.command(self.yagi, "card submit.sh"))?;
        std::fs::write(self.folder.join("submit.sh"), script)?;
        let mut submit = self.command("bash", &format!("submit.sh 4 run {CARD} --threads 2"));
        let ids = output(submit.env("SBATCH_EXPORT", "NONE"))?;
        let victim = format!("{}_1", ids.split_whitespace().next().unwrap_or_default());
        wait_for("shard 1 to start", || Ok(self.folder.join("run/shard-1").exists()))?;
        let cpus = format!("--noheader --format %C --jobs {victim}");
        let cpus = output(&mut self.command("squeue", &cpus))?;
        ensure!(cpus.trim() == "2", "a task has {cpus} CPUs for its two threads");
        std::thread::sleep(Duration::from_millis(500));
        run(&mut self.command("scontrol", &format!("requeue {victim}")))?;
        wait_for("the jobs to end", || {
            Ok(output(&mut self.command("squeue", "--noheader"))?.is_empty())
        })?;

        let log = std::fs::read_to_string(self.folder.join("run/shard-1.log"))?;
        ensure!(
            log.contains("it was stopped") && log.matches("wrote results").count() == 2,
            "shard 1 was not killed and rerun:\n{log}"
        );
        run(self.command(self.yagi, &format!("run {CARD} --out whole")).stdout(Stdio::null()))?;
        let (merged, whole) =
            (Results::read(&self.folder.join("run"))?, Results::read(&self.folder.join("whole"))?);
        ensure!(
            merged.is_complete() && merged.to_yoda() == whole.to_yoda(),
            "the merged shards differ from a single run"
        );
        println!(
            "{log}\nok: four shards, one of them killed and requeued, merged to the histograms of a single run"
        );
        Ok(())
    }
}
